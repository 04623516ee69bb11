# yaml-language-server: $schema=../config.schema.json
# A room from Home Assistant. Put in the ids of your own entities, and run:
#   CHARLCD_HA_TOKEN=... charlcd serve --config room.yaml
homeAssistant: http://homeassistant.local:8123

screens:
  - entities:
      - { entity: sensor.living_room_temperature, name: Room }
      - { entity: sensor.living_room_humidity, name: Humidity }
      - binary_sensor.living_room_window
      - lock.front_door
