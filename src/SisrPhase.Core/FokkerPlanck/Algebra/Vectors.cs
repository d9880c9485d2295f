namespace SisrPhase.FokkerPlanck;

/// <summary>Sums and multiples as new vectors.</summary>
internal static class Vectors
{
    public static double[] Plus(this double[] vector, double factor, double[] other)
    {
        double[] sum = [.. vector];
        Dense.Add(sum, factor, other);
        return sum;
    }

    public static double[] Times(this double[] vector, double factor) => new double[vector.Length].Plus(factor, vector);

    public static double[] Shifted(this double[] vector, double amount) =>
        Array.ConvertAll(vector, value => value + amount);
}
