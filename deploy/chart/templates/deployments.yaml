{{- range $role := list "coordinator" "aggregator" "worker" }}
{{- $own := get $.Values $role }}
{{- $folders := include "tailgrid.secretFolders" (dict "role" $role "secrets" $.Values.secrets) | fromJson }}
{{- $resources := deepCopy $own.resources }}
{{- if eq $role "worker" }}{{ $resources = merge $resources (dict "requests" (dict "cpu" (toString $own.threads))) }}{{ end }}
---
apiVersion: apps/v1
kind: Deployment
metadata:
  name: {{ include "tailgrid.name" $ }}-{{ $role }}
  labels: {{- include "tailgrid.labels" $ | nindent 4 }}
spec:
  {{- if not (and (eq $role "worker") $.Values.keda.enabled) }}
  replicas: {{ $own.replicas }}
  {{- end }}
  selector:
    matchLabels: {{- include "tailgrid.labels" $ | nindent 6 }}
      app.kubernetes.io/component: {{ $role }}
  template:
    metadata:
      labels: {{- include "tailgrid.labels" $ | nindent 8 }}
        app.kubernetes.io/component: {{ $role }}
    spec:
      terminationGracePeriodSeconds: {{ add $.Values.drainSeconds 15 }}
      automountServiceAccountToken: false
      enableServiceLinks: false
      imagePullSecrets: {{ toJson $.Values.imagePullSecrets }}
      nodeSelector: {{ toJson $own.nodeSelector }}
      tolerations: {{ toJson $own.tolerations }}
      {{- if ne $role "worker" }}
      topologySpreadConstraints:
        - maxSkew: 1
          topologyKey: kubernetes.io/hostname
          whenUnsatisfiable: ScheduleAnyway
          labelSelector:
            matchLabels: {{- include "tailgrid.labels" $ | nindent 14 }}
              app.kubernetes.io/component: {{ $role }}
      {{- end }}
      securityContext:
        runAsNonRoot: true
        runAsUser: 1000
        runAsGroup: 1000
        fsGroup: 1000
        seccompProfile: { type: RuntimeDefault }
      containers:
        - name: {{ $role }}
          image: {{ required "image must name an image built from deploy/Dockerfile" $.Values.image | quote }}
          args:
            - {{ $role }}
            - --drain={{ $.Values.drainSeconds }}s
            - --health-host=0.0.0.0
            - --health-port=7709
            - --allow-anonymous-monitoring
            {{- if eq $role "worker" }}
            - --threads={{ $own.threads }}
            {{- else if eq $role "coordinator" }}
            - --host=0.0.0.0
            - --port=7707
            - --console-port=7708
            - --tokens=/run/secrets/tokens/tokens
            {{- end }}
            {{- if $folders.tls }}
            - --tls-cert=/run/secrets/tls/tls.crt
            - --tls-key=/run/secrets/tls/tls.key
            {{- end }}
            {{- if $folders.webhooks }}
            - --webhooks=/run/secrets/webhooks/webhooks
            {{- end }}
            {{- if hasKey $folders "redis-ca" }}
            - --redis-ca=/run/secrets/redis-ca/ca.crt
            {{- end }}
            {{- range $own.args }}
            - {{ quote . }}
            {{- end }}
          env:
            - name: TAILGRID_REDIS
              valueFrom:
                secretKeyRef:
                  name: {{ required "secrets.redis must name a Secret" $.Values.secrets.redis | quote }}
                  key: url
            {{- $scraped := dict "OTEL_METRICS_EXPORTER" "prometheus" "OTEL_EXPORTER_PROMETHEUS_HOST" "0.0.0.0" "OTEL_EXPORTER_PROMETHEUS_PORT" "9464" }}
            {{- range $name, $value := mergeOverwrite $scraped $.Values.env }}
            - { name: {{ quote $name }}, value: {{ quote $value }} }
            {{- end }}
          ports:
            - { name: health, containerPort: 7709 }
            - { name: metrics, containerPort: 9464 }
            {{- if eq $role "coordinator" }}
            - { name: grpc, containerPort: 7707 }
            - { name: console, containerPort: 7708 }
            {{- end }}
          startupProbe:
            httpGet: { path: /livez, port: health }
            periodSeconds: 2
            failureThreshold: 60
          livenessProbe:
            httpGet: { path: /livez, port: health }
            timeoutSeconds: 5
            failureThreshold: 6
          readinessProbe:
            httpGet: { path: /readyz, port: health }
            periodSeconds: 5
            timeoutSeconds: 5
          resources: {{ toJson $resources }}
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: { drop: [ALL] }
      {{- with $folders }}
          volumeMounts:
            {{- range $folder, $_ := . }}
            - { name: {{ $folder }}, mountPath: /run/secrets/{{ $folder }}, readOnly: true }
            {{- end }}
      volumes:
        {{- range $folder, $secret := . }}
        - name: {{ $folder }}
          secret: { secretName: {{ quote $secret }}, defaultMode: 288 } # 0440
        {{- end }}
      {{- end }}
{{- end }}
