// A NACA0012 in layers of quadrilaterals, the first 4e-4 high, and triangles that resolve the wake.
Include "naca0012.geo";

nose_x = 0; nose_y = 0; edges = 80;
Call Airfoil;
Plane Surface(1) = {1, outline};
Physical Curve("airfoil") = {surface[]};
Physical Surface("fluid") = {1};

Field[1] = MathEval;
Field[1].F = Sprintf(StrCat("%g * Min(0.009 + 0.19 * Sqrt(Max(Abs(x - 0.6) - 0.6, 0)^2 + y^2), ",
  "0.011 + 0.04 * Abs(x - 1) + Max(1 - x, 0) + 0.3 * Abs(y))"), coarse);
Background Field = 1;

Field[2] = BoundaryLayer;
Field[2].EdgesList = {surface[]};
Field[2].FanNodesList = {tail};
Field[2].hwall_n = 4e-4 * coarse;
Field[2].ratio = 1.2^coarse;
Field[2].thickness = 0.05;
Field[2].Quads = 1;
BoundaryLayer Field = 2;
Mesh.BoundaryLayerFanElements = 10 / coarse;
