# A sloping meadow on which sensors are to be scattered: try it with `fieldkit estimate`.
fieldkit: 1
name: meadow
sensors:
  - {id: mote, range: 30}
targets:
  - {id: meadow, polygon: [[0, 0, 0], [400, 0, 80], [400, 300, 80], [0, 300, 0]]}
