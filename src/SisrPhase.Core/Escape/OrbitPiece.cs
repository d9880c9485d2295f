namespace SisrPhase.Escape;

/// <summary>A short piece of an oscillation: the phases it spans, the time spent in it, and Z_y and y there.</summary>
internal readonly record struct OrbitPiece(double From, double To, double Weight, double Sensitivity, double Y);
