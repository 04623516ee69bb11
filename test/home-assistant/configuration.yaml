homeassistant:
  { time_zone: Europe/Berlin, unit_system: metric, language: en, country: DE, currency: EUR }
http: { server_host: 127.0.0.1 }
frontend:
demo:
history:
person:
sun:

input_boolean: { guest: { name: Guest } }
input_number:
  { level: { name: Level, min: 0, max: 5000, step: 10, initial: 1230, unit_of_measurement: W } }
input_select: { mode: { name: Mode, options: [none, '1', Party] } }
input_text:
  { pin: { name: PIN, mode: password, initial: hunter2 }, note: { initial: Feed the cat } }
input_datetime:
  wake: { has_time: true, initial: '07:30:00' }
  trip: { has_date: true, initial: '2030-06-01' }
counter: { cups: { initial: 1200 } }
timer: { tea: { name: Tea, duration: 300 } }

template:
  - sensor:
      - {
          name: Room,
          unique_id: room,
          state: 21.6666978333302,
          unit_of_measurement: °C,
          device_class: temperature,
        }
      - { name: Meter, state: 1234567.891, unit_of_measurement: kWh }
      - { name: Cost, state: 12.5, unit_of_measurement: EUR, device_class: monetary }
      - { name: Runtime, state: 1.51, unit_of_measurement: h, device_class: duration }
      - { name: Rest, state: 0, unit_of_measurement: min, device_class: duration }
      - { name: Wind, state: 270, unit_of_measurement: ° }
      - { name: Frost, state: -0.50, state_class: measurement }
      - { name: Year, state: 2026 }
      - { name: Dinner, state: '{{ today_at("16:30") }}', device_class: timestamp }
  - binary_sensor:
      - { name: Door, state: 'off', device_class: door }
