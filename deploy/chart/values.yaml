# Required: an image built from deploy/Dockerfile. Name a digest, or a tag that never moves: pods of two builds do not
# share runs.
image: ""
imagePullSecrets: []

# The names of Secrets that already exist. The chart holds no secret itself.
secrets:
  redis: "" # Required. Key url: the whole URL, with its password.
  tokens: "" # Required. Key tokens: lines of NAME ROLE TOKEN.
  tls: "" # Keys tls.crt and tls.key, for the API and the console.
  redisCa: "" # Key ca.crt: the authority that signed the certificate of Redis.
  webhooks: "" # Key webhooks: lines of NAME URL SECRET.

# How long batches may go on after SIGTERM. Keep it above the longest batch. The grace period is 15 seconds more.
drainSeconds: 25

# For every service, such as OTEL_EXPORTER_OTLP_ENDPOINT for traces.
env: {}

coordinator:
  replicas: 2
  args: []
  resources:
    requests: { cpu: 500m, memory: 512Mi }
    limits: { memory: 2Gi }
  nodeSelector: {}
  tolerations: []

aggregator:
  replicas: 2
  args: []
  resources:
    requests: { cpu: 500m, memory: 512Mi }
    limits: { memory: 2Gi }
  nodeSelector: {}
  tolerations: []

worker:
  replicas: 2 # Unless KEDA scales them.
  threads: 4 # A pod asks for as many cores, unless resources.requests.cpu says otherwise.
  args: []
  resources:
    requests: { memory: 1Gi }
    limits: { memory: 4Gi }
  nodeSelector: {}
  tolerations: []

keda:
  enabled: false
  prometheusUrl: "" # Required with KEDA: a Prometheus that scrapes these pods, with the labels namespace and pod.
  minWorkers: 0
  maxWorkers: 50
  batchesPerThread: 60 # One more worker is started for each threads x batchesPerThread batches that remain.

# For the Prometheus Operator.
monitoring:
  podMonitor: false
  alerts: false
  labels: {} # Those by which your Prometheus selects them.
