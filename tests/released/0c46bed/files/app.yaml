db:
  host: h
  port: 5432
hosts: [a, b]
