# A ribbon four rows wide. Its columns grow up and down in turn, and a double tile at each edge starts the next.
tiles:
  - {name: start, edges: [u0, 0, 0, 0], stoic: 0}
  - {name: post, edges: [u0, a1, u0, 0], stoic: 0}
  - {name: post2, edges: [u0, a2, u0, 0], stoic: 0}
  - {name: foot, edges: [u1, low, 0, 0], stoic: 0}
  - {name: up1, edges: [u2, b1, u1, a1]}
  - {name: up2, edges: [u3, b2, u2, a2]}
  - {name: top_west, edges: [0, top_joint, u3, high]}
  - {name: top_east, edges: [0, high, d3, top_joint]}
  - {name: down2, edges: [d3, a2, d2, b2]}
  - {name: down1, edges: [d2, a1, d1, b1]}
  - {name: low_west, edges: [d1, low_joint, 0, low]}
  - {name: low_east, edges: [u1, low, 0, low_joint]}
  - {name: cap, edges: [0, high, u0, 0], stoic: 0}
xgrowargs:
  doubletiles: [[top_west, top_east], [low_west, low_east]]
  seed: [[9, 3, start], [8, 3, post], [7, 3, post2], [6, 3, cap], [9, 4, foot]]
  size: 32
  model: aTAM
  threshold: 2
