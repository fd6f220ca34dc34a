# A circuit on a tube, in which each of five cells becomes the exclusive or of two neighbours, ring after ring.
# Each tile lists its glues to the north, east, south and west. It reads the north and the west.
tiles:
  - {name: xor00, edges: [zero, zero, zero, zero]}
  - {name: xor01, edges: [zero, one, one, one]}
  - {name: xor10, edges: [one, one, one, zero]}
  - {name: xor11, edges: [one, zero, zero, one]}
  # The seed is one ring, whose types are not in solution.
  - {name: seed0, edges: [0, zero, zero, 0], stoic: 0}
  - {name: seed1, edges: [0, one, one, 0], stoic: 0}
canvas_type: tube
size: [10, 128]
seed: [[0, 2, seed1], [2, 2, seed1], [4, 2, seed0], [6, 2, seed0], [8, 2, seed0]]
