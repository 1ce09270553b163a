# Every part of the chart turned on.
image: tailgrid:checked
imagePullSecrets: [{ name: pull }]
secrets: { redis: redis, tokens: tokens, tls: tls, redisCa: redis-ca, webhooks: webhooks }
drainSeconds: 100
env: { OTEL_TRACES_SAMPLER: parentbased_traceidratio, OTEL_TRACES_SAMPLER_ARG: 0.1 }
coordinator: { args: [--keep=30d] }
worker:
  threads: 2
  nodeSelector: { pool: batch }
  tolerations: [{ key: spot, operator: Exists }]
keda: { enabled: true, prometheusUrl: "http://prometheus.invalid:9090" }
monitoring: { podMonitor: true, alerts: true, labels: { release: prometheus } }
