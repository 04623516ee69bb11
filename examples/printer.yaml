# yaml-language-server: $schema=../config.schema.json
# A 3D printer, from OctoPrint. Put its API key into secrets.yaml beside this file, as in
# "octoprint: 1A2B3C", and write !secret octoprint in place of YOUR-KEY.
values:
  printer:
    url: http://localhost:5000/api/job
    headers: { X-Api-Key: YOUR-KEY }
    json: $
    every: 10s
    sample: { state: Printing, progress: { completion: 42.3, printTimeLeft: 5400 } }

screens:
  - name: printing
    when: printer.state == 'Printing'
    rows:
      - text: '{{ printer.progress.completion | bar: 11, 100 }}'
        right: '{{ printer.progress.completion | floor }}%'
      - text: 'Done {{ now | plus: printer.progress.printTimeLeft | date: "%H:%M" }}'
        right: '{{ printer.progress.printTimeLeft | duration: "short" }}'
  - name: idle
    when: printer.state != 'Printing'
    rows: [Printer, '{{ printer.state }}']
