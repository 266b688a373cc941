# The program that tells scripts/bench what one core of this machine can do.
kinetide_add_kernels(machine_kernels kernels machine.simd.c)
add_executable(machine machine.c ${kernels})
target_link_libraries(machine PRIVATE kinetide_engine) # glibc's -lm brings libmvec
set_target_properties(machine PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
