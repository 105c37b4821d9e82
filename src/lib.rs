//! A drop-in libGL for machines with no GPU.
