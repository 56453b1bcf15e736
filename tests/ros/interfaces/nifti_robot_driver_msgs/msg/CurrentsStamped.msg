Header header
float64 trackLeft
float64 trackRight
float64 frontLeft
float64 frontRight
float64 rearLeft
float64 rearRight
