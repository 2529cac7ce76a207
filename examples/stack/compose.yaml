services:
  web:
    image: shop
    env_file: web.env
