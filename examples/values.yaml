name: shop
replicas: 2
resources:
  limits: { cpu: 500m, memory: 1Gi }
