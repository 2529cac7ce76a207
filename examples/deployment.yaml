apiVersion: apps/v1
kind: Deployment
metadata:
  name: ${name}
spec:
  replicas: ${replicas}
  selector:
    matchLabels: { app: "${name}" }
  template:
    metadata:
      labels: { app: "${name}" }
    spec:
      containers:
        - name: shop
          image: example.org/shop:${TAG}
          args: ["--motto=$(MOTTO)"]
          resources: ${resources}
          env:
            - name: MOTTO
              value: "${MOTTO}"
