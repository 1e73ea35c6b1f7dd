# A site: the sensors that you can buy, and what they must watch. Put in your own, then run
#   fieldkit plan site.yaml -o plan.json
# To start from a drawing instead, see: fieldkit import --help
fieldkit: 1
units: m                     # m, cm, mm, ft or in, for every length in this file

coverage:
  k: 1                       # sensors that must watch each point at every moment
  spare: 0                   # further ones to install over each point; they may sleep

sensors:                     # with several types, the plan takes the cheapest mix
  - id: heat
    range: 5.3
    shape: cylinder          # range on the floor plan, as in fire codes; or sphere: range in space
    cost: 40
    # battery_hours: 9000    # hours awake on a full battery; leave it out for mains power

mounting:
  surfaces: [ceiling]        # any of ceiling, walls, anywhere
  clearance: 0.5             # from walls
  # step: 0.6                # keep to a ceiling grid

rooms:                       # x and y lie on the floor plan; z is [floor, ceiling]
  - {id: corridor, box: [0, 0, 20, 2], z: [0, 2.7]}              # x0, y0, x1, y1
  - {id: store, box: [0, 2, 6, 8], z: [0, 2.7], k: 2, critical: true}
  - id: office
    name: Open office
    outline: [[6, 2], [20, 2], [20, 12], [12, 12], [12, 8], [6, 8]]
    z: [0, 2.7]

# Remove the '# ' before what you need.

# openings:                  # no wall here, so sensors see through
#   - {box: [8, 1.9, 10, 2.1], z: [0, 2.1]}
# obstacles:                 # solid: they block sight and need no coverage
#   - {box: [15, 6, 15.5, 6.5], z: [0, 2.7]}
# keep_out:                  # no sensor here: vents, lamps, doors
#   - {box: [2, 4, 3, 5], z: [2.5, 2.7]}
# targets:                   # further things to cover
#   - {id: safe, at: [1, 7, 1], k: 2}
# radio:                     # adds relays until every device reaches a gateway
#   range: 15
#   wall_loss: 3
#   gateways: [[1, 1, 2.5]]
# duty:                      # for 'fieldkit schedule'
#   slot_hours: 24
# positions:                 # what is installed already; or the name of a CSV or .xlsx file
#   - {id: corridor-01, at: [5, 1, 2.7]}
