{{- if .Values.monitoring.podMonitor }}
---
apiVersion: monitoring.coreos.com/v1
kind: PodMonitor
metadata:
  name: {{ include "tailgrid.name" . | quote }}
  labels: {{ include "tailgrid.labels" . | fromYaml | merge (deepCopy .Values.monitoring.labels) | toJson }}
spec:
  selector:
    matchLabels: {{- include "tailgrid.labels" . | nindent 6 }}
  podMetricsEndpoints:
    - { port: metrics, interval: 15s }
{{- end }}
{{- if .Values.monitoring.alerts }}
---
apiVersion: monitoring.coreos.com/v1
kind: PrometheusRule
metadata:
  name: {{ include "tailgrid.name" . | quote }}
  labels: {{ include "tailgrid.labels" . | fromYaml | merge (deepCopy .Values.monitoring.labels) | toJson }}
spec: {{- .Files.Get "alerts.yaml" | nindent 2 }}
{{- end }}
