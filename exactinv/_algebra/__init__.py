"""Systems of polynomial equations, and their real solutions, exactly."""
