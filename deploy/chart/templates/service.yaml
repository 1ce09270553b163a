apiVersion: v1
kind: Service
metadata:
  name: {{ include "tailgrid.name" . }}-coordinator
  labels: {{- include "tailgrid.labels" . | nindent 4 }}
spec:
  selector: {{- include "tailgrid.labels" . | nindent 4 }}
    app.kubernetes.io/component: coordinator
  ports:
    - { name: grpc, port: 7707, targetPort: grpc }
    - { name: console, port: 7708, targetPort: console }
