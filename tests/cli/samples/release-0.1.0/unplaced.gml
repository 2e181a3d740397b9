graph [
  node [ id 1 x 0 y 0 ]
  node [ id 2 ]
  node [ id 3 x 6 y 8 ]
  edge [ source 1 target 2 ]
  edge [ source 2 target 3 ]
]
