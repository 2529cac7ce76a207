shop:
  max-size: 1
  note: size ${shop.max-size}
