// What the airfoil meshes share. Each makes its .msh with `gmsh -2 NAME.geo`, and its mesh for the
// tests with `gmsh -2 NAME.geo -setnumber coarse 2 -o NAME_coarse.msh`.

DefineConstant[ coarse = 1 ]; // multiplies every cell size

// A NACA0012 of chord 1 with a closed trailing edge and its nose at (nose_x, nose_y), with `edges`
// cell edges a side. Sets the curves `surface[]`, the point `tail` and the loop `outline`.
Macro Airfoil
  count = Round(edges / coarse);
  first = newp;
  For i In {0 : 2 * count - 1}
    // Cosine spacing, opened up a little at both ends.
    s = Fabs(i - count) / count;
    t = 0.9 * Sin(Pi * s / 2) + 0.1 * s;
    x = t^2;
    y = 0.6 * (0.2969 * t - 0.1260 * x - 0.3516 * x^2 + 0.2843 * x^3 - 0.1036 * x^4);
    Point(first + i) = {nose_x + x, nose_y + (i == 0 ? 0 : (i < count ? y : -y)), 0};
  EndFor
  tail = first;
  curve = newl;
  For i In {0 : 2 * count - 1}
    Line(curve + i) = {first + i, first + (i + 1) % (2 * count)};
  EndFor
  surface[] = {curve : curve + 2 * count - 1};
  Transfinite Curve{surface[]} = 2;
  outline = newll;
  Curve Loop(outline) = {surface[]};
Return

// The far field, 15 chords away: the loop 1 of the curves 1 to 4.
Point(1) = {-15, -15, 0};
Point(2) = {15, -15, 0};
Point(3) = {15, 15, 0};
Point(4) = {-15, 15, 0};
For i In {1 : 4}
  Line(i) = {i, i % 4 + 1};
EndFor
Curve Loop(1) = {1 : 4};
Physical Curve("farfield") = {1 : 4};

Mesh.CharacteristicLengthExtendFromBoundary = 0;
Mesh.CharacteristicLengthFromPoints = 0;
Mesh.Algorithm = 6;
Mesh.Smoothing = 5;
Mesh.MshFileVersion = 2.2;
