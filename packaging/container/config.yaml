# For Home Assistant's Supervisor. `npm run package` adds the version.
name: charlcd
slug: charlcd
description: Status screens on an HD44780 character display
arch: [aarch64, amd64]
# Those that the machine lacks are passed over.
devices:
  - /dev/i2c-0
  - /dev/i2c-1
  - /dev/gpiochip0
  - /dev/gpiochip4
homeassistant_api: true
services: ['mqtt:want']
map:
  - { type: app_config, read_only: false }
