# A zig-zag ribbon of five rows that copies the word 101 from column to column.
# Each tile lists its glues to the north, east, south and west. A column grows up, and the next one down.
tiles:
  - {name: upA0, edges: [upB, A0', upA, A0]}
  - {name: upA1, edges: [upB, A1', upA, A1]}
  - {name: upB0, edges: [upC, B0', upB, B0]}
  - {name: upB1, edges: [upC, B1', upB, B1]}
  - {name: upC0, edges: [upTop, C0', upC, C0]}
  - {name: upC1, edges: [upTop, C1', upC, C1]}
  - {name: downA0, edges: [downA, A0, downFoot, A0']}
  - {name: downA1, edges: [downA, A1, downFoot, A1']}
  - {name: downB0, edges: [downB, B0, downA, B0']}
  - {name: downB1, edges: [downB, B1, downA, B1']}
  - {name: downC0, edges: [downC, C0, downB, C0']}
  - {name: downC1, edges: [downC, C1, downB, C1']}
  # Two double tiles turn the growth round at the edges.
  - {name: topWest, edges: [0, topJoint, upTop, roof]}
  - {name: topEast, edges: [0, roof, downC, topJoint]}
  - {name: footWest, edges: [downFoot, footJoint, 0, floor]}
  - {name: footEast, edges: [upA, floor, 0, footJoint]}
  # The seed, whose types are not in solution.
  - {name: seedTop, edges: [0, roof, seed, 0], stoic: 0}
  - {name: seedC, edges: [seed, C1, seed, 0], stoic: 0}
  - {name: seedB, edges: [seed, B0, seed, 0], stoic: 0}
  - {name: seedA, edges: [seed, A1, seed, 0], stoic: 0}
  - {name: seedHeel, edges: [seed, seed, 0, 0], stoic: 0}
  - {name: seedToe, edges: [upA, floor, 0, seed], stoic: 0}
xgrowargs:
  doubletiles: [[topWest, topEast], [footWest, footEast]]
  seed: [[5, 2, seedA], [4, 2, seedB], [3, 2, seedC], [2, 2, seedTop], [6, 2, seedHeel], [6, 3, seedToe]]
  size: [12, 128]
