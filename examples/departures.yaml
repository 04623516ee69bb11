# yaml-language-server: $schema=../config.schema.json
# The next departures from a Swiss stop. Another service needs another url and other names.
values:
  board:
    url: https://transport.opendata.ch/v1/stationboard?station=Bern&limit=6
    json: stationboard
    sample:
      - { number: 9, to: Wabern, stop: { departure: '23:58' } }
      - { number: 12, to: Holligen, stop: { departure: '23:59' } }

screens:
  - rows:
      # Each line of a template is a row. One that has left is dropped at once, not at the next poll.
      - text: |
          {% assign next = board | where_exp: 'one', 'one.stop.departure > now' -%}
          {% for one in next limit: 2 %}{{ one.number }} {{ one.to }}
          {% else %}No departures{% endfor -%}
        right: |
          {% assign next = board | where_exp: 'one', 'one.stop.departure > now' -%}
          {% for one in next limit: 2 %}{{ one.stop.departure | minus: now | duration: 'short' }}
          {% endfor -%}
