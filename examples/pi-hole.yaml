# yaml-language-server: $schema=../config.schema.json
# Pi-hole 6. It needs curl, and a file pi-hole-login.json beside this one, which only the server's
# user can read: {"password": "YOUR-APP-PASSWORD"}
values:
  dns:
    # Pi-hole has few sessions to give, so each is closed again, also when the question fails.
    command: |
      api=http://localhost/api
      ask() { curl --fail --silent --show-error --max-time 3 "$@"; }
      login=$(ask --data @pi-hole-login.json $api/auth) || exit
      sid=$(echo "$login" | sed -n 's/.*"sid": *"\([^"]*\)".*/\1/p')
      trap 'ask -X DELETE -H "X-FTL-SID: $sid" $api/auth >/dev/null 2>&1' EXIT
      ask -H "X-FTL-SID: $sid" $api/stats/summary
    json: queries
    every: 30s
    sample: { total: 7497, blocked: 1465, percent_blocked: 19.54 }

screens:
  - rows:
      - { text: Queries, right: '{{ dns.total }}' }
      - { text: 'Blocked {{ dns.percent_blocked | round }}%', right: '{{ dns.blocked }}' }
