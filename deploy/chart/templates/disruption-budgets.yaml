{{- /* An evicted worker drains, and at worst its batches are redone, so many may go at once. */}}
{{- range $role, $most := dict "coordinator" 1 "aggregator" 1 "worker" "25%" }}
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: {{ include "tailgrid.name" $ }}-{{ $role }}
  labels: {{- include "tailgrid.labels" $ | nindent 4 }}
spec:
  maxUnavailable: {{ $most }}
  selector:
    matchLabels: {{- include "tailgrid.labels" $ | nindent 6 }}
      app.kubernetes.io/component: {{ $role }}
{{- end }}
