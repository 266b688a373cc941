// Triangles round a NACA0012.
Include "naca0012.geo";

nose_x = 0; nose_y = 0; edges = 80;
Call Airfoil;
Plane Surface(1) = {1, outline};
Physical Curve("airfoil") = {surface[]};
Physical Surface("fluid") = {1};

// Sizes grow with the distance from the chord, and faster from its ends.
Field[1] = MathEval;
Field[1].F = Sprintf(StrCat("%g * Min(0.009 + 0.141 * Sqrt(Max(Abs(x - 0.5) - 0.5, 0)^2 + y^2), ",
  "0.003 + 0.2 * Sqrt(Min(x^2, (x - 1)^2) + y^2))"), coarse);
Background Field = 1;
