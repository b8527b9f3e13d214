title: An adaptive traveller and a fixed path
worked_instance: true
about: |
  Each arc takes a random time, independently of the others. A traveller is *on time* if the trip from $s$ to
  $y$ is within a *budget*. A *fixed path* is chosen before the trip, and a *risk measure* judges its time,
  for instance by the chance to be late. An *adaptive* traveller chooses each arc knowing the time so far.

  Here the budget is 4. The arc to $a$ takes 1 or 3, with equal chances. From $a$, the way through $b$
  always takes 3, and the direct arc takes 1 or 5. Each of the two fixed paths is on time with the chance $1/2$.
  The adaptive traveller goes through $b$ if early and gambles if late, which gives $1/2 + 1/4$. No fixed
  path beats that traveller at any budget, so the searches use those chances as a *lower bound* on a path's time.
finding: The adaptive traveller is on time with the chance {{Adaptive}}, and the best fixed path with {{Fixed}}.
ours: The instance.
instances:
  - {file: ../../instances/parmentier/worked-instance.csv, name: a safe way and a gamble}
solvers:
  - {solver: on-time, label: adaptive, with: {budget: 4}}
  - {solver: risk-path, label: fixed, with: {measure: late, deadline: 5}}
macros:
  Adaptive: {value: on_time_probability, digits: 2, solver: adaptive}
  Fixed: {value: 1 - risk, digits: 2, solver: fixed}
claims:
  - says: The solvers give the chances $3/4$ and $1/2$ that are worked out above.
    solver: adaptive
    check: close(on_time_probability, 0.75, 1e-9) and close(1 - fixed.risk, 0.5, 1e-9)
report:
  - {title: The network, picture: instance}
