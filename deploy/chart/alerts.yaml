# Prometheus rules, usable without the chart. docs/operations.md says what to do on each.
# Every coordinator reports the whole cluster, so its figures are taken with max, and the workers' with sum.
groups:
  - name: tailgrid
    rules:
      - alert: TailgridNoCoordinator
        expr: absent(tailgrid_redis_up{role="coordinator"})
        for: 5m
        labels: { severity: critical }
        annotations: { summary: "No coordinator is scraped, so most other alerts are blind." }

      - alert: TailgridRedisAway
        expr: min by (namespace) (tailgrid_redis_up) == 0
        for: 2m
        labels: { severity: critical }
        annotations: { summary: A service cannot reach Redis or write to it. }

      - alert: TailgridRedisNearlyFull
        expr: max by (namespace) (tailgrid_redis_memory_bytes / (tailgrid_redis_memory_limit_bytes > 0)) > 0.8
        for: 5m
        labels: { severity: critical }
        annotations: { summary: "Redis uses {{ $value | humanizePercentage }} of its maxmemory." }

      - alert: TailgridRunHeldUp
        expr: max by (namespace) (tailgrid_runs_held_up) > 0
        for: 10m
        labels: { severity: critical }
        annotations: { summary: "A run lacks a service of its engine version, or a worker with its model." }

      - alert: TailgridNoProgress
        expr: >-
          max by (namespace) (tailgrid_batches_remaining) > 0
          unless sum by (namespace) (rate(tailgrid_batches_total{outcome="stored"}[5m])) > 0
        for: 15m
        labels: { severity: critical }
        annotations: { summary: "Batches remain, and none is being finished." }

      # By the time of the event, since a counter shows no increase across a change of coordinator.
      - alert: TailgridRunFailed
        expr: time() - max by (namespace) (tailgrid_run_last_ended_timestamp_seconds{state="failed"} > 0) < 900
        labels: { severity: warning }
        annotations: { summary: A run has failed. }

      - alert: TailgridManyRetries
        expr: >-
          sum by (namespace) (rate(tailgrid_batch_retries_total[10m]))
          / sum by (namespace) (rate(tailgrid_batches_total[10m])) > 0.05
        for: 10m
        labels: { severity: warning }
        annotations: { summary: "{{ $value | humanizePercentage }} of batches are tried again." }

      - alert: TailgridServiceSaturated
        expr: max by (namespace, role) (rate(tailgrid_busy_seconds_total[5m])) > 0.8
        for: 10m
        labels: { severity: warning }
        annotations: { summary: "The main thread of a {{ $labels.role }} is nearly always busy." }

      - alert: TailgridRedisSaturated
        expr: max by (namespace) (rate(tailgrid_redis_cpu_seconds_total[5m])) > 0.8
        for: 10m
        labels: { severity: warning }
        annotations: { summary: Redis uses nearly all of its one core. }

      - alert: TailgridSlotWithoutRun
        expr: time() - max by (namespace, schedule) (tailgrid_slot_last_missed_timestamp_seconds > 0) < 3600
        labels: { severity: critical }
        annotations: { summary: "The schedule {{ $labels.schedule }} came due and started no run." }

      - alert: TailgridSlotOverdue
        expr: max by (namespace, schedule) (tailgrid_slot_overdue_seconds) > 120
        labels: { severity: critical }
        annotations: { summary: "The schedule {{ $labels.schedule }} is due and cannot start its run." }

      - alert: TailgridWebhookUndelivered
        expr: max by (namespace, webhook) (tailgrid_webhook_notices) > 0
        for: 15m
        labels: { severity: warning }
        annotations: { summary: "The webhook {{ $labels.webhook }} has not been told of a run's end." }
