server:
  port: ${PORT:8080}
url: http://localhost:${server.port}/
---
spring.config.activate.on-profile: prod
url: https://shop.example.org:${server.port}/
