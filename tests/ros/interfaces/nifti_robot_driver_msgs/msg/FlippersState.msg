float64 frontLeft
float64 frontRight
float64 rearLeft
float64 rearRight
