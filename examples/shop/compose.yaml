services:
  web:
    image: ${REGISTRY}/shop:${TGA}
