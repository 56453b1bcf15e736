Header header
float64 left
float64 right
