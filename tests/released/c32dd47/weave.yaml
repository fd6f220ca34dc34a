tileproof: {name: "weave", scheme: "compact", scale: 1}
bonds:
  - {name: "(_,1)", strength: 2}
  - {name: "(_,_)", strength: 0}
  - {name: "(1,2)", strength: 1}
  - {name: "(_,2)", strength: 2}
  - {name: "(2,1)", strength: 1}
  - {name: "(1,1)", strength: 1}
  - {name: "(1,0)", strength: 1}
  - {name: "(0,2)", strength: 1}
  - {name: "(2,2)", strength: 1}
  - {name: "(2,0)", strength: 1}
  - {name: "(0,0)", strength: 1}
  - {name: "(0,1)", strength: 1}
tiles:
  - {name: "seed", edges: ["(_,1)", "(_,1)", "(_,_)", "(_,_)"], stoic: 0, color: "#5b6b82", label: "1", role: "boundary"}
  - {name: "t1", edges: ["(1,2)", "(_,2)", "(_,_)", "(_,1)"], stoic: 1, color: "#e69f00", label: "2", role: "boundary"}
  - {name: "t2", edges: ["(2,1)", "(_,1)", "(_,_)", "(_,2)"], stoic: 1, color: "#5b6b82", label: "1", role: "boundary"}
  - {name: "t3", edges: ["(_,1)", "(1,1)", "(_,1)", "(_,_)"], stoic: 1, color: "#5b6b82", label: "1", role: "boundary"}
  - {name: "t4", edges: ["(1,1)", "(2,1)", "(1,2)", "(1,1)"], stoic: 1, color: "#5b6b82", label: "1", role: "interior"}
  - {name: "t5", edges: ["(1,0)", "(1,0)", "(1,1)", "(1,1)"], stoic: 1, color: "#f4f4f0", label: "0", role: "interior"}
  - {name: "t6", edges: ["(1,1)", "(1,1)", "(2,1)", "(2,1)"], stoic: 1, color: "#5b6b82", label: "1", role: "interior"}
  - {name: "t7", edges: ["(1,2)", "(0,2)", "(1,0)", "(1,1)"], stoic: 1, color: "#e69f00", label: "2", role: "interior"}
  - {name: "t8", edges: ["(0,2)", "(1,2)", "(1,1)", "(1,0)"], stoic: 1, color: "#e69f00", label: "2", role: "interior"}
  - {name: "t9", edges: ["(0,2)", "(0,2)", "(1,0)", "(1,0)"], stoic: 1, color: "#e69f00", label: "2", role: "interior"}
  - {name: "t10", edges: ["(0,2)", "(2,2)", "(1,2)", "(1,0)"], stoic: 1, color: "#e69f00", label: "2", role: "interior"}
  - {name: "t11", edges: ["(2,2)", "(2,2)", "(0,2)", "(0,2)"], stoic: 1, color: "#e69f00", label: "2", role: "interior"}
  - {name: "t12", edges: ["(2,1)", "(1,1)", "(1,1)", "(1,2)"], stoic: 1, color: "#5b6b82", label: "1", role: "interior"}
  - {name: "t13", edges: ["(2,0)", "(2,0)", "(1,2)", "(1,2)"], stoic: 1, color: "#f4f4f0", label: "0", role: "interior"}
  - {name: "t14", edges: ["(2,2)", "(0,2)", "(1,0)", "(1,2)"], stoic: 1, color: "#e69f00", label: "2", role: "interior"}
  - {name: "t15", edges: ["(2,2)", "(1,2)", "(2,1)", "(2,2)"], stoic: 1, color: "#e69f00", label: "2", role: "interior"}
  - {name: "t16", edges: ["(2,1)", "(2,1)", "(2,2)", "(2,2)"], stoic: 1, color: "#5b6b82", label: "1", role: "interior"}
  - {name: "t17", edges: ["(1,2)", "(2,2)", "(2,2)", "(2,1)"], stoic: 1, color: "#e69f00", label: "2", role: "interior"}
  - {name: "t18", edges: ["(2,0)", "(0,0)", "(2,0)", "(2,2)"], stoic: 1, color: "#f4f4f0", label: "0", role: "interior"}
  - {name: "t19", edges: ["(0,0)", "(1,0)", "(2,1)", "(2,0)"], stoic: 1, color: "#f4f4f0", label: "0", role: "interior"}
  - {name: "t20", edges: ["(0,0)", "(2,0)", "(2,2)", "(2,0)"], stoic: 1, color: "#f4f4f0", label: "0", role: "interior"}
  - {name: "t21", edges: ["(1,0)", "(0,0)", "(2,0)", "(2,1)"], stoic: 1, color: "#f4f4f0", label: "0", role: "interior"}
  - {name: "t22", edges: ["(0,0)", "(0,0)", "(2,0)", "(2,0)"], stoic: 1, color: "#f4f4f0", label: "0", role: "interior"}
  - {name: "t23", edges: ["(0,1)", "(0,1)", "(0,0)", "(0,0)"], stoic: 1, color: "#5b6b82", label: "1", role: "interior"}
  - {name: "t24", edges: ["(0,1)", "(1,1)", "(0,1)", "(0,0)"], stoic: 1, color: "#5b6b82", label: "1", role: "interior"}
  - {name: "t25", edges: ["(1,2)", "(1,2)", "(0,1)", "(0,1)"], stoic: 1, color: "#e69f00", label: "2", role: "interior"}
  - {name: "t26", edges: ["(2,0)", "(1,0)", "(0,1)", "(0,2)"], stoic: 1, color: "#f4f4f0", label: "0", role: "interior"}
  - {name: "t27", edges: ["(1,1)", "(0,1)", "(0,0)", "(0,1)"], stoic: 1, color: "#5b6b82", label: "1", role: "interior"}
  - {name: "t28", edges: ["(1,0)", "(2,0)", "(0,2)", "(0,1)"], stoic: 1, color: "#f4f4f0", label: "0", role: "interior"}
  - {name: "t29", edges: ["(0,1)", "(2,1)", "(0,2)", "(0,0)"], stoic: 1, color: "#5b6b82", label: "1", role: "interior"}
  - {name: "t30", edges: ["(2,1)", "(0,1)", "(0,0)", "(0,2)"], stoic: 1, color: "#5b6b82", label: "1", role: "interior"}
xgrowargs:
  model: "aTAM"
  threshold: 2
  size: 128
  seed: [125, 2, 1]
  fission: "off"
