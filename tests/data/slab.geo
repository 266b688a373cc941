// A 2 x 1 x 1 slab: a hexahedron beside two prisms. The slab_* meshes come from it:
//   gmsh -3 slab.geo -format msh22 -o slab_22.msh
//   gmsh -3 slab.geo -format msh22 -bin -o slab_22_binary.msh
//   gmsh -3 slab.geo -format msh41 -order 2 -save_parametric -o slab_41_order2.msh
//   gmsh -3 slab.geo -format msh41 -bin -part 2 -o slab_41_binary_parts.msh
//   gmsh -3 slab.geo -format su2 -o slab.su2
Point(1) = {0, 0, 0};
edge[] = Extrude {0, 1, 0} { Point{1}; Layers{1}; };
quad[] = Extrude {1, 0, 0} { Curve{edge[1]}; Layers{1}; Recombine; };
triangles[] = Extrude {1, 0, 0} { Curve{quad[0]}; Layers{1}; };
Extrude {0, 0, 1} { Surface{quad[1], triangles[1]}; Layers{1}; Recombine; }
Physical Surface("floor", 1) = {quad[1], triangles[1]};
Physical Surface("inlet", 2) = Surface In BoundingBox {-0.1, -1, -1, 0.1, 2, 2};
// One volume is in two groups, whose numbers the surfaces use too.
Physical Volume("fluid", 1) = {1, 2};
Physical Volume("upstream", 2) = {1};
