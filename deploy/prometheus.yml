# Scrapes `fleet serve` or a gateway at its default address, and a silo that was started with --metrics-port 5081.
# List every process of your cluster, and only those. The file metrics-key, beside this one, holds their FLEET_METRICS_KEY.
global:
  scrape_interval: 15s
  evaluation_interval: 15s

rule_files: [alerts.yml]

scrape_configs:
  - job_name: fleet
    authorization: { credentials_file: metrics-key }
    static_configs:
      - targets: ["127.0.0.1:5080", "127.0.0.1:5081"]
