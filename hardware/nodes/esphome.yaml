# An ESP32 with an SHT4x that speaks FieldKit's node protocol and follows its duties.
# Put wifi_ssid, wifi_password, node_password and gateway_certificate in secrets.yaml, then:
#   esphome -s node hall-01 -s site north-wing run esphome.yaml

substitutions:
  node: hall-01            # the position's id, and the MQTT user name
  site: north-wing         # the plan's name
  gateway: fieldkit.local  # a name in the gateway's certificate
  base: fieldkit/${site}/node/${node}

esphome:
  name: ${node}
  on_boot:
    then:
      - lambda: id(boot) = random_uint32() >> 1;

esp32:
  board: esp32dev
  framework:
    type: esp-idf

logger:

wifi:
  ssid: !secret wifi_ssid
  password: !secret wifi_password
  fast_connect: true

globals:
  - {id: boot, type: uint32_t, initial_value: "0"}
  - {id: seq, type: uint32_t, initial_value: "0"}
  - {id: sleep_ms, type: uint32_t, initial_value: "0"}

mqtt:
  id: broker
  broker: ${gateway}
  port: 8883
  certificate_authority: !secret gateway_certificate
  client_id: ${node}
  username: ${node}
  password: !secret node_password
  clean_session: true
  keepalive: 15s

  # A node may publish only on its own topics.
  topic_prefix: null
  discovery: false
  discover_ip: false

  birth_message:
  will_message: {topic: "${base}/status", payload: offline, qos: 1, retain: false}
  shutdown_message:

  # The answer to `online` is not queued, so the subscription must be in place first.
  on_connect:
    - delay: 500ms
    - mqtt.publish: {topic: "${base}/status", payload: online, qos: 1}

  on_json_message:
    topic: ${base}/duty
    qos: 1
    then:
      - lambda: |-
          if (x["sense"] | true) {
            id(go_to_sleep).stop();
            id(climate_sensor).set_update_interval((x["report_s"] | 10.0f) * 1000);
            id(climate_sensor).start_poller();
            id(climate_sensor).update();
          } else {
            id(sleep_ms) = (x["sleep_s"] | 60.0f) * 1000;
            id(go_to_sleep).execute();
          }

# Without a run_duration it sleeps only when told to: a node that hears no duty senses.
deep_sleep:
  id: sleeper

script:
  - id: go_to_sleep
    then:
      - lambda: id(climate_sensor).stop_poller();
      - mqtt.publish: {topic: "${base}/status", payload: asleep, qos: 1}
      - delay: 500ms
      - deep_sleep.enter:
          id: sleeper
          sleep_duration: !lambda return id(sleep_ms);

i2c:
  sda: GPIO21
  scl: GPIO22

sensor:
  - platform: sht4x
    id: climate_sensor
    update_interval: 10s
    temperature:
      id: temperature
      # Only a new measurement is sent, so a dead sensor falls silent and stops counting.
      on_value:
        - mqtt.publish_json:
            topic: ${base}/reading
            qos: 1
            payload: |-
              root["temperature"] = x;
              if (!std::isnan(id(signal_strength).state)) root["rssi"] = (int) id(signal_strength).state;
              if (!std::isnan(id(battery).state)) root["battery"] = (int) id(battery).state;
              root["boot"] = id(boot);
              root["seq"] = ++id(seq);

  - platform: wifi_signal
    id: signal_strength
    update_interval: 30s

  # A lithium cell through two 220 kΩ resistors. On a mains node, delete this and the battery line above.
  - platform: adc
    id: battery
    pin: GPIO35
    attenuation: 12db
    update_interval: 60s
    filters:
      - lambda: return clamp((2 * x - 3.3f) / (4.2f - 3.3f) * 100, 0.0f, 100.0f);
