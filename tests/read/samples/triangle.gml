Creator "nobody"
graph [
  # Lengths follow from the drawing.
  node [ id 1 label "Mill &amp; Ford" graphics [ x 0 y 0 ] ]
  node [ id 2 graphics [ x 3 y 0 ] ]
  node [ id 3 graphics [ x 3.0 y 4e0 ] ]
  edge [ source 1 target 2 ]
  edge [ source 2 target 3 ]
  edge [ source 1 target 3 ]
]
