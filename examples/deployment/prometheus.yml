scrape_configs:
  - job_name: deskshop
    metrics_path: /api/v1/metrics
    authorization:
      # It holds the value of DESKSHOP_METRICS_TOKEN.
      credentials_file: /etc/prometheus/deskshop-token
    static_configs:
      # List each node, and not the proxy.
      - targets: ["127.0.0.1:4173"]
