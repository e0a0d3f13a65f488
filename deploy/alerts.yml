groups:
  - name: fleet
    rules:
      - alert: FleetProcessDown
        expr: up{job="fleet"} == 0
        for: 1m
        labels: { severity: critical }
        annotations: { summary: "{{ $labels.instance }} does not answer, or refuses the metrics key." }

      - alert: FleetMissionsStranded
        expr: sum(fleet_missions{state="running"}) > 0 and sum(fleet_missions_hosted) == 0
        for: 2m
        labels: { severity: critical }
        annotations: { summary: "{{ $value }} missions should be running, and no silo runs any." }

      - alert: FleetCheckpointsFailing
        expr: sum by (instance) (increase(fleet_checkpoint_failures_total[2m])) > 0
        for: 3m
        labels: { severity: critical }
        annotations: { summary: "{{ $labels.instance }} cannot store checkpoints. Look at the database." }

      - alert: FleetSlotsLate
        expr: >-
          sum by (instance) (rate(fleet_late_slots_total[5m]))
          / sum by (instance) (rate(fleet_slot_lateness_seconds_count[5m])) > 0.01
        for: 5m
        labels: { severity: warning }
        annotations: { summary: "{{ $value | humanizePercentage }} of real-time slots on {{ $labels.instance }} end late." }

      - alert: FleetRecoveringOften
        expr: sum(increase(fleet_recoveries_total[5m])) > 0
        for: 15m
        labels: { severity: warning }
        annotations: { summary: Missions keep going back to their checkpoints. The silos' logs give the cause. }

      - alert: FleetMissionFailed
        expr: sum(fleet_missions{state="failed"}) > sum(fleet_missions{state="failed"} offset 10m)
        for: 1m
        labels: { severity: warning }
        annotations: { summary: A mission has failed in the last ten minutes. }

      - alert: FleetServerErrors
        expr: >-
          sum(rate(http_server_request_duration_seconds_count{job="fleet", http_response_status_code=~"5.."}[5m]))
          / sum(rate(http_server_request_duration_seconds_count{job="fleet"}[5m])) > 0.05
        for: 5m
        labels: { severity: warning }
        annotations: { summary: "{{ $value | humanizePercentage }} of HTTP requests fail on the server's side." }
