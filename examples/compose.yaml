services:
  web:
    image: shop:${TAG:-latest}
