# A small two-storey library. A corridor on each floor leads to a stair at either end.
fieldkit: 1
name: library
coverage:
  k: 2        # two sensors watch every point at every moment
  spare: 1    # and a third is installed, so that one can sleep or fail
sensors:
  - {id: heat, range: 6.5, cost: 40, battery_hours: 9000}
mounting:
  surfaces: [ceiling]
  clearance: 0.5
  separation: 1.5
rooms:
  - {id: lobby, name: Lobby, level: ground, box: [3, 0, 11, 6], z: [0, 3]}
  - {id: reading-room, name: Reading room, level: ground, box: [11, 0, 23, 6], z: [0, 3]}
  - {id: corridor, name: Corridor, level: ground, box: [3, 6, 23, 8.5], z: [0, 3]}
  - {id: kitchen, name: Kitchen, level: ground, box: [3, 8.5, 8, 13], z: [0, 3], critical: true}
  - {id: workshop, name: Workshop, level: ground, box: [8, 8.5, 17, 13], z: [0, 3]}
  - {id: store, name: Store, level: ground, box: [17, 8.5, 23, 13], z: [0, 3]}
  - {id: west-stair, name: West stair, level: ground, box: [0, 4.5, 3, 10], z: [0, 3]}
  - {id: east-stair, name: East stair, level: ground, box: [23, 4.5, 26, 10], z: [0, 3]}
  - id: stacks
    name: Stacks
    level: first
    outline: [[3, 0], [23, 0], [23, 6], [11, 6], [11, 3], [3, 3]]
    z: [3.3, 6.3]
  - {id: study, name: Study, level: first, box: [3, 3, 11, 6], z: [3.3, 6.3]}
  - {id: gallery, name: Gallery, level: first, box: [3, 6, 23, 8.5], z: [3.3, 6.3]}
  - {id: archive, name: Archive, level: first, box: [3, 8.5, 13, 13], z: [3.3, 6.3], critical: true}
  - {id: office, name: Office, level: first, box: [13, 8.5, 23, 13], z: [3.3, 6.3]}
  - {id: west-landing, name: West landing, level: first, box: [0, 4.5, 3, 10], z: [3.3, 6.3]}
  - {id: east-landing, name: East landing, level: first, box: [23, 4.5, 26, 10], z: [3.3, 6.3]}
openings:
  # Doorways on the ground floor
  - {box: [6, 5.9, 8, 6.1], z: [0, 2.1]}
  - {box: [16, 5.9, 18, 6.1], z: [0, 2.1]}
  - {box: [5, 8.4, 6, 8.6], z: [0, 2.1]}
  - {box: [12, 8.4, 13, 8.6], z: [0, 2.1]}
  - {box: [19.5, 8.4, 20.5, 8.6], z: [0, 2.1]}
  - {box: [2.9, 6.5, 3.1, 8], z: [0, 2.1]}
  - {box: [22.9, 6.5, 23.1, 8], z: [0, 2.1]}
  - {box: [22.9, 4.7, 23.1, 5.8], z: [0, 2.1]}
  # Doorways on the first floor
  - {box: [6.5, 5.9, 7.5, 6.1], z: [3.3, 5.4]}
  - {box: [16, 5.9, 18, 6.1], z: [3.3, 5.4]}
  - {box: [7.5, 8.4, 8.5, 8.6], z: [3.3, 5.4]}
  - {box: [17.5, 8.4, 18.5, 8.6], z: [3.3, 5.4]}
  - {box: [2.9, 6.5, 3.1, 8], z: [3.3, 5.4]}
  - {box: [22.9, 6.5, 23.1, 8], z: [3.3, 5.4]}
  # The stairwells
  - {box: [0.2, 8.2, 2.8, 9.8], z: [2.9, 3.4]}
  - {box: [23.2, 8.2, 25.8, 9.8], z: [2.9, 3.4]}
obstacles:
  - {box: [16.8, 2.8, 17.2, 3.2], z: [0, 3]}   # a column in the reading room
