services:
  web:
    environment:
      DB_HOST: ${STAGE}-db
