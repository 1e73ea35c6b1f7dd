# A sculpture hall in which sensors may go only on three lighting rails and two wall brackets.
# Every exhibit and the whole tapestry need two climate sensors, and every device a radio path to the office.
fieldkit: 1
name: sculpture-hall
coverage: {k: 2}
sensors:
  - {id: climate, range: 5.5, cost: 120}
mounting: {surfaces: []}
mounts:
  - {id: rail-south, polygon: [[2, 3.9, 4.2], [46, 3.9, 4.2], [46, 4.1, 4.2], [2, 4.1, 4.2]]}
  - {id: rail-middle, polygon: [[2, 10.9, 4.2], [46, 10.9, 4.2], [46, 11.1, 4.2], [2, 11.1, 4.2]]}
  - {id: rail-north, polygon: [[2, 17.9, 4.2], [46, 17.9, 4.2], [46, 18.1, 4.2], [2, 18.1, 4.2]]}
  - {id: bracket-left, at: [47.6, 7, 3]}
  - {id: bracket-right, at: [47.6, 15, 3]}
targets:
  - {id: bronze-horse, at: [8, 6, 1.5]}
  - {id: marble-torso, at: [11, 9, 1.4]}
  - {id: ivory-comb, at: [9, 19, 1], critical: true, k: 3}
  - {id: oak-altar, at: [27, 17, 1.2]}
  - {id: wax-portrait, at: [30, 15, 1.6]}
  - {id: clay-tablets, at: [33, 2.5, 0.9]}
  - {id: tapestry, polygon: [[48, 8, 1], [48, 14, 1], [48, 14, 3.5], [48, 8, 3.5]]}
radio:
  range: 10
  gateways: [[0, 1, 2.5]]
  relay_cost: 45
