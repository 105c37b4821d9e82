$fn = 16;
difference() {
    intersection() {
        cube(30, center = true);
        sphere(20);
    }
    for (turn = [[0, 0, 0], [90, 0, 0]]) rotate(turn) cylinder(h = 50, r = 8, center = true);
    #rotate([0, 90, 0]) cylinder(h = 50, r = 5, center = true);
}
color("teal", 0.5) translate([18, -24, -10]) cube(12);
%translate([0, 0, -18]) cube([50, 50, 2], center = true);
