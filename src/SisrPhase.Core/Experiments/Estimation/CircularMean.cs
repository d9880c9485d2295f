using System.Numerics;
using SisrPhase.Model;

namespace SisrPhase.Experiments.Estimation;

/// <summary>The mean of independent phasors. Their scatter across it and along it gives its errors.</summary>
internal sealed class CircularMean
{
    private double count;

    // Σ z, Σ z² and Σ |z|².
    private Complex sum;
    private Complex squares;
    private double norms;

    /// <summary>In (−π, π].</summary>
    public Estimate Angle
    {
        get
        {
            double? error = Length.Value > 0 ? ErrorOf(Across) / Length.Value : null;
            return new Estimate(Model.Angle.Signed(sum.Phase), error);
        }
    }

    public Estimate Length
    {
        get
        {
            double along = Math.Max(norms - Across - (sum.Magnitude * sum.Magnitude / count), 0);
            return new Estimate(sum.Magnitude / count, ErrorOf(along));
        }
    }

    private double Across => Math.Max(norms - (squares * Complex.FromPolarCoordinates(1, -2 * sum.Phase)).Real, 0) / 2;

    public void Push(Complex phasor)
    {
        count++;
        sum += phasor;
        squares += phasor * phasor;
        norms += phasor.Magnitude * phasor.Magnitude;
    }

    private double? ErrorOf(double sumOfSquares) => count > 1 ? Math.Sqrt(sumOfSquares / (count * (count - 1))) : null;
}
