# A tile set for Xgrow and rgrow
bonds:
  - {name: "b1", strength: 2}
  - {name: "b2", strength: 0}
  - {name: "b3", strength: 1}
  - {name: "b4", strength: 2}
  - {name: "b5", strength: 1}
  - {name: "b6", strength: 1}
  - {name: "b7", strength: 1}
  - {name: "b8", strength: 1}
  - {name: "b9", strength: 1}
  - {name: "b10", strength: 1}
  - {name: "b11", strength: 1}
  - {name: "b12", strength: 1}
tiles:
  - {name: "seed", edges: ["b1", "b1", "b2", "b2"], stoic: 0, color: "#5b6b82"}
  - {name: "t1", edges: ["b3", "b4", "b2", "b1"], stoic: 1, color: "#e69f00"}
  - {name: "t2", edges: ["b5", "b1", "b2", "b4"], stoic: 1, color: "#5b6b82"}
  - {name: "t3", edges: ["b1", "b6", "b1", "b2"], stoic: 1, color: "#5b6b82"}
  - {name: "t4", edges: ["b6", "b5", "b3", "b6"], stoic: 1, color: "#5b6b82"}
  - {name: "t5", edges: ["b7", "b7", "b6", "b6"], stoic: 1, color: "#f4f4f0"}
  - {name: "t6", edges: ["b6", "b6", "b5", "b5"], stoic: 1, color: "#5b6b82"}
  - {name: "t7", edges: ["b3", "b8", "b7", "b6"], stoic: 1, color: "#e69f00"}
  - {name: "t8", edges: ["b8", "b3", "b6", "b7"], stoic: 1, color: "#e69f00"}
  - {name: "t9", edges: ["b8", "b8", "b7", "b7"], stoic: 1, color: "#e69f00"}
  - {name: "t10", edges: ["b8", "b9", "b3", "b7"], stoic: 1, color: "#e69f00"}
  - {name: "t11", edges: ["b9", "b9", "b8", "b8"], stoic: 1, color: "#e69f00"}
  - {name: "t12", edges: ["b5", "b6", "b6", "b3"], stoic: 1, color: "#5b6b82"}
  - {name: "t13", edges: ["b10", "b10", "b3", "b3"], stoic: 1, color: "#f4f4f0"}
  - {name: "t14", edges: ["b9", "b8", "b7", "b3"], stoic: 1, color: "#e69f00"}
  - {name: "t15", edges: ["b9", "b3", "b5", "b9"], stoic: 1, color: "#e69f00"}
  - {name: "t16", edges: ["b5", "b5", "b9", "b9"], stoic: 1, color: "#5b6b82"}
  - {name: "t17", edges: ["b3", "b9", "b9", "b5"], stoic: 1, color: "#e69f00"}
  - {name: "t18", edges: ["b10", "b11", "b10", "b9"], stoic: 1, color: "#f4f4f0"}
  - {name: "t19", edges: ["b11", "b7", "b5", "b10"], stoic: 1, color: "#f4f4f0"}
  - {name: "t20", edges: ["b11", "b10", "b9", "b10"], stoic: 1, color: "#f4f4f0"}
  - {name: "t21", edges: ["b7", "b11", "b10", "b5"], stoic: 1, color: "#f4f4f0"}
  - {name: "t22", edges: ["b11", "b11", "b10", "b10"], stoic: 1, color: "#f4f4f0"}
  - {name: "t23", edges: ["b12", "b12", "b11", "b11"], stoic: 1, color: "#5b6b82"}
  - {name: "t24", edges: ["b12", "b6", "b12", "b11"], stoic: 1, color: "#5b6b82"}
  - {name: "t25", edges: ["b3", "b3", "b12", "b12"], stoic: 1, color: "#e69f00"}
  - {name: "t26", edges: ["b10", "b7", "b12", "b8"], stoic: 1, color: "#f4f4f0"}
  - {name: "t27", edges: ["b6", "b12", "b11", "b12"], stoic: 1, color: "#5b6b82"}
  - {name: "t28", edges: ["b7", "b10", "b8", "b12"], stoic: 1, color: "#f4f4f0"}
  - {name: "t29", edges: ["b12", "b5", "b8", "b11"], stoic: 1, color: "#5b6b82"}
  - {name: "t30", edges: ["b5", "b12", "b11", "b8"], stoic: 1, color: "#5b6b82"}
model: "aTAM"
threshold: 2
xgrowargs:
  T: 2
  Gse: 6.4
  Gmc: 12.7
  size: 128
  seed: [125, 2, 1]
  fission: "off"
tileproof:
  name: "weave"
  scheme: "compact"
  scale: 1
  bonds:
    - {name: "b1", true_name: "(_,1)"}
    - {name: "b2", true_name: "(_,_)"}
    - {name: "b3", true_name: "(1,2)"}
    - {name: "b4", true_name: "(_,2)"}
    - {name: "b5", true_name: "(2,1)"}
    - {name: "b6", true_name: "(1,1)"}
    - {name: "b7", true_name: "(1,0)"}
    - {name: "b8", true_name: "(0,2)"}
    - {name: "b9", true_name: "(2,2)"}
    - {name: "b10", true_name: "(2,0)"}
    - {name: "b11", true_name: "(0,0)"}
    - {name: "b12", true_name: "(0,1)"}
  tiles:
    - {name: "seed", label: "1", role: "boundary"}
    - {name: "t1", label: "2", role: "boundary"}
    - {name: "t2", label: "1", role: "boundary"}
    - {name: "t3", label: "1", role: "boundary"}
    - {name: "t4", label: "1", role: "interior"}
    - {name: "t5", label: "0", role: "interior"}
    - {name: "t6", label: "1", role: "interior"}
    - {name: "t7", label: "2", role: "interior"}
    - {name: "t8", label: "2", role: "interior"}
    - {name: "t9", label: "2", role: "interior"}
    - {name: "t10", label: "2", role: "interior"}
    - {name: "t11", label: "2", role: "interior"}
    - {name: "t12", label: "1", role: "interior"}
    - {name: "t13", label: "0", role: "interior"}
    - {name: "t14", label: "2", role: "interior"}
    - {name: "t15", label: "2", role: "interior"}
    - {name: "t16", label: "1", role: "interior"}
    - {name: "t17", label: "2", role: "interior"}
    - {name: "t18", label: "0", role: "interior"}
    - {name: "t19", label: "0", role: "interior"}
    - {name: "t20", label: "0", role: "interior"}
    - {name: "t21", label: "0", role: "interior"}
    - {name: "t22", label: "0", role: "interior"}
    - {name: "t23", label: "1", role: "interior"}
    - {name: "t24", label: "1", role: "interior"}
    - {name: "t25", label: "2", role: "interior"}
    - {name: "t26", label: "0", role: "interior"}
    - {name: "t27", label: "1", role: "interior"}
    - {name: "t28", label: "0", role: "interior"}
    - {name: "t29", label: "1", role: "interior"}
    - {name: "t30", label: "1", role: "interior"}
