"""Each primitive's native form, and the means of writing one."""
