title: Reading contacts, and earliest arrival
about: |
  Each solver reads the same CSV file and finds the earliest arrival from one source. tempolab's time
  includes its start-up; the peers' times do not include their import. On 10⁷ contacts Raphtory needs over 16 GiB, and is left out.
limits: {time: 10min, memory: 16GiB}
instances:
  - generator: random
    with: {contacts: [1e6, 1e7], degree: 20, lifetime: 10000, directed: true}
    bind: {vertices: contacts / 100}
solvers:
  - command: [sh, -c, 'exec "$TEMPOLAB" solve foremost "$0" directed=true --json', "{instance}"]
    label: tempolab
    metrics: &found [arrival, reached]
  - {command: [python3, peers/earliest.py, raphtory, "{instance}", "{source}", "{target}"], label: raphtory, metrics: *found, where: contacts == 1e6}
  - {command: [python3, peers/earliest.py, reticula, "{instance}", "{source}", "{target}"], label: reticula, metrics: *found}
derive:
  ratio: cpu_time / tempolab.cpu_time
  bytes_a_contact: peak_memory / contacts
claims:
  - says: The peers find the same arrival and reach the same number of vertices.
    solver: [raphtory, reticula]
    check: arrival == tempolab.arrival and reached == tempolab.reached
  - says: tempolab is at least 5 times as fast as either, in less memory.
    solver: [raphtory, reticula]
    advisory: true
    check: ratio >= 5 and peak_memory > tempolab.peak_memory
  - {says: It needs under 100 bytes a contact., solver: tempolab, advisory: true, check: bytes_a_contact < 100}
  - {says: Its time is about linear., solver: tempolab, advisory: true, check: 'exponent(cpu_time, contacts) <= 1.2'}
report:
  - {table: [cpu_time, ratio, peak_memory, bytes_a_contact], by: [contacts]}
  - {plot: bar, x: contacts, y: cpu_time, log: y}
