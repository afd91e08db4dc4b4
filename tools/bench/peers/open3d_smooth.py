"""Prints the seconds that ten iterations of Taubin's filter take: open3d_smooth.py input"""
import sys
import time

import open3d

mesh = open3d.io.read_triangle_mesh(sys.argv[1])
start = time.perf_counter()
mesh.filter_smooth_taubin(10)
print(time.perf_counter() - start)
