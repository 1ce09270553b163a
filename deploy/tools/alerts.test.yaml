# For `promtool test rules`: half an hour of a healthy cluster, of one with every fault, and of none at all.
rule_files: [../chart/alerts.yaml]
tests:
  - name: a busy, healthy cluster raises nothing
    interval: 1m
    input_series:
      - { series: 'tailgrid_redis_up{role="coordinator"}', values: 1+0x30 }
      - { series: tailgrid_redis_memory_bytes, values: 900+0x30 }
      - { series: tailgrid_redis_memory_limit_bytes, values: 0+0x30 }
      - { series: tailgrid_runs_held_up, values: 0+0x25 1+0x4 }
      - { series: tailgrid_batches_remaining, values: 9000-100x30 }
      - { series: 'tailgrid_batches_total{outcome="stored"}', values: 0+100x30 }
      - { series: 'tailgrid_batch_retries_total{cause="stalled"}', values: 0+1x30 }
      - { series: 'tailgrid_run_last_ended_timestamp_seconds{state="failed"}', values: 60+0x30 }
      - { series: 'tailgrid_webhook_notices{webhook="ledger"}', values: 0+0x25 1+0x4 }
      - { series: 'tailgrid_busy_seconds_total{role="aggregator"}', values: 0+30x30 }
      - { series: tailgrid_redis_cpu_seconds_total, values: 0+30x30 }
      - { series: 'tailgrid_slot_last_missed_timestamp_seconds{schedule="daily"}', values: 0+0x30 }
      - { series: 'tailgrid_slot_overdue_seconds{schedule="daily"}', values: 0+0x29 1 }
    promql_expr_test:
      - { expr: 'ALERTS{alertstate="firing"}', eval_time: 30m, exp_samples: [] }

  - name: each fault raises its alert
    interval: 1m
    input_series:
      - { series: 'tailgrid_redis_up{role="coordinator"}', values: 1+0x30 }
      - { series: 'tailgrid_redis_up{role="worker"}', values: 0+0x30 }
      - { series: tailgrid_redis_memory_bytes, values: 900+0x30 }
      - { series: tailgrid_redis_memory_limit_bytes, values: 1000+0x30 }
      - { series: tailgrid_runs_held_up, values: 1+0x30 }
      - { series: tailgrid_batches_remaining, values: 9000+0x30 }
      - { series: 'tailgrid_batches_total{outcome="threw"}', values: 0+10x30 }
      - { series: 'tailgrid_batch_retries_total{cause="threw"}', values: 0+7x30 }
      - { series: 'tailgrid_run_last_ended_timestamp_seconds{state="failed"}', values: _x26 1500+0x4 }
      - { series: 'tailgrid_webhook_notices{webhook="ledger"}', values: 1+0x30 }
      - { series: 'tailgrid_busy_seconds_total{role="aggregator"}', values: 0+55x30 }
      - { series: tailgrid_redis_cpu_seconds_total, values: 0+55x30 }
      - { series: 'tailgrid_slot_last_missed_timestamp_seconds{schedule="daily"}', values: _x26 1500+0x4 }
      - { series: 'tailgrid_slot_overdue_seconds{schedule="daily"}', values: 0+60x30 }
    promql_expr_test:
      - expr: count by (alertname) (ALERTS{alertstate="firing"})
        eval_time: 30m
        exp_samples:
          - { labels: '{alertname="TailgridRedisAway"}', value: 1 }
          - { labels: '{alertname="TailgridRedisNearlyFull"}', value: 1 }
          - { labels: '{alertname="TailgridRunHeldUp"}', value: 1 }
          - { labels: '{alertname="TailgridNoProgress"}', value: 1 }
          - { labels: '{alertname="TailgridRunFailed"}', value: 1 }
          - { labels: '{alertname="TailgridManyRetries"}', value: 1 }
          - { labels: '{alertname="TailgridServiceSaturated"}', value: 1 }
          - { labels: '{alertname="TailgridRedisSaturated"}', value: 1 }
          - { labels: '{alertname="TailgridSlotWithoutRun"}', value: 1 }
          - { labels: '{alertname="TailgridSlotOverdue"}', value: 1 }
          - { labels: '{alertname="TailgridWebhookUndelivered"}', value: 1 }

  - name: silence is an alert
    interval: 1m
    promql_expr_test:
      - expr: count by (alertname) (ALERTS{alertstate="firing"})
        eval_time: 30m
        exp_samples:
          - { labels: '{alertname="TailgridNoCoordinator"}', value: 1 }
