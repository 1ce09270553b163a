{{- if .Values.keda.enabled }}
apiVersion: keda.sh/v1alpha1
kind: ScaledObject
metadata:
  name: {{ include "tailgrid.name" . }}-worker
  labels: {{- include "tailgrid.labels" . | nindent 4 }}
spec:
  scaleTargetRef:
    name: {{ include "tailgrid.name" . }}-worker
  minReplicaCount: {{ .Values.keda.minWorkers }}
  maxReplicaCount: {{ .Values.keda.maxWorkers }}
  pollingInterval: 15
  triggers:
    # The queue holds only a window of the batches, so its length would ask for too few workers.
    - type: prometheus
      metadata:
        serverAddress: {{ required "keda.prometheusUrl must be the address of Prometheus" .Values.keda.prometheusUrl | quote }}
        query: max(tailgrid_batches_remaining{namespace="{{ .Release.Namespace }}", pod=~"{{ include "tailgrid.name" . }}-coordinator-.*"})
        threshold: {{ mul .Values.worker.threads .Values.keda.batchesPerThread | quote }}
        # No answer must not be taken for no work.
        ignoreNullValues: 'false'
{{- end }}
