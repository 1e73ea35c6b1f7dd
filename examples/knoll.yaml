# Two made-up knolls, 200 by 150 m, watched from masts that must see the ground.
fieldkit: 1
name: knoll
sensors:
  - {id: mote, range: 30}
terrain: {file: knoll.asc, height: 2, line_of_sight: true}
