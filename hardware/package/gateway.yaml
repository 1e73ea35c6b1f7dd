# The FieldKit gateway. Every setting is in /usr/share/doc/fieldkit/docs/configuration.md.
# After a change: sudo systemctl restart fieldkit-gateway

data: /var/lib/fieldkit
http: 0.0.0.0:8443
mqtt: 0.0.0.0:8883

# The first start makes a certificate and logs its fingerprint. For your own, set `certificate` and `key`.
tls: true

# Upload the plan on the gateway's page, or name a file here.
#plan: /etc/fieldkit/plan.json

#storage:
#  keep_days: 400

# The wiring of /usr/share/doc/fieldkit/hardware/README.md. Leave out what is not connected.
#hardware:
#  green_light: 22
#  amber_light: 23
#  red_light: 24
#  buzzer: 25
#  heartbeat: 16
#  coverage_relay: 20
#  alarm_relay: 21
#  button: 26
#  sensors:
#    - {name: cabinet, type: sht4x}
#    - {name: pipe, type: ds18b20, address: 28-0316a2799d4f}
#    - {name: door, type: motion, pin: 17}
