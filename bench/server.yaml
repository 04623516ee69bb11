values:
  sent: bench/value
screens:
  - rows: ['{{ sent }}', '{{ time }} {{ load }}']
