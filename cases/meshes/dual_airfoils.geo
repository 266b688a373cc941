// Two staggered NACA0012 in layers of quadrilaterals, the first 2e-3 high, and triangles.
Include "naca0012.geo";

nose_x = 0; nose_y = 0; edges = 80;
Call Airfoil;
lower[] = surface[]; lower_tail = tail; lower_outline = outline;
nose_x = 0.5; nose_y = 0.5;
Call Airfoil;
Plane Surface(1) = {1, lower_outline, outline};
Physical Curve("lower") = {lower[]};
Physical Curve("upper") = {surface[]};
Physical Surface("fluid") = {1};

// Fine in a box that holds both airfoils and the separated flow above them.
Field[1] = MathEval;
Field[1].F = Sprintf("%g * (0.024 + 0.15 * Sqrt(Max(Abs(x - 0.85) - 0.85, 0)^2 + Max(Abs(y - 0.35) - 0.4, 0)^2))",
  coarse);
Background Field = 1;

Field[2] = BoundaryLayer;
Field[2].EdgesList = {lower[], surface[]};
Field[2].FanNodesList = {lower_tail, tail};
Field[2].hwall_n = 2e-3 * coarse;
Field[2].ratio = 1.17^coarse;
Field[2].thickness = 0.07;
Field[2].Quads = 1;
BoundaryLayer Field = 2;
Mesh.BoundaryLayerFanElements = 10 / coarse;
