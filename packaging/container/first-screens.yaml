# Restart the app after a change. The token and the broker come from the Supervisor.
homeAssistant:
  url: ws://supervisor/core/websocket

# Without this section, the display is a 16x2 on I2C at 0x27 or 0x3f.
# display: { i2c: 0x27, size: 20x4 }

screens:
  - rows: [{ text: '{{ now | date: "%a %-d %b" }}', right: '{{ time }}' }]
    entities: [sun.sun]
