float64 front
float64 rear
