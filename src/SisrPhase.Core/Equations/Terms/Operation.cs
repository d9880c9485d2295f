using System.Runtime.CompilerServices;
using MathNet.Numerics;

namespace SisrPhase.Equations;

/// <summary>The operation at a node of a formula. Comparisons give 1 for true and 0 for false.</summary>
internal enum Operation
{
    Constant,
    Parameter,
    Variable,
    Time,

    /// <summary>White noise in a file, and a standard normal deviate in a step.</summary>
    Noise,
    Add,
    Subtract,
    Multiply,
    Divide,
    Negate,
    Power,
    Abs,
    Sqrt,
    Floor,
    Min,
    Max,
    Less,
    AtMost,
    Same,

    /// <summary>The second operand unless the first is 0, and else the third.</summary>
    Choose,
    Exp,
    Log,
    Sin,
    Cos,
    Sinh,
    Cosh,
    Tanh,
    Asin,
    Acos,
    Atan2,
    Erf,
    Erfc,
    LogGamma,
    Digamma,
    BesselJ,
    BesselY,
    BesselI,
}

internal static class Operations
{
    // Beyond this order, or this argument, a Bessel function takes the library too long.
    private const double LargestBessel = 1e4;

    /// <summary>Evaluates the operation. Operands that it does not take are ignored.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Of(this Operation operation, double a, double b, double c) =>
        operation switch
        {
            Operation.Add => a + b,
            Operation.Subtract => a - b,
            Operation.Multiply => a * b,
            Operation.Divide => a / b,
            Operation.Negate => -a,
            Operation.Choose => a != 0 ? b : c,
            _ => Function(operation, a, b),
        };

    private static double Function(Operation operation, double a, double b) =>
        operation switch
        {
            Operation.Power => Math.Pow(a, b),
            Operation.Abs => Math.Abs(a),
            Operation.Sqrt => Math.Sqrt(a),
            Operation.Floor => Math.Floor(a),
            Operation.Min => Math.Min(a, b),
            Operation.Max => Math.Max(a, b),
            Operation.Less => a < b ? 1 : 0,
            Operation.AtMost => a <= b ? 1 : 0,
            Operation.Same => a == b ? 1 : 0,
            Operation.Exp => Math.Exp(a),
            Operation.Log => Math.Log(a),
            Operation.Sin => Math.Sin(a),
            Operation.Cos => Math.Cos(a),
            Operation.Sinh => Math.Sinh(a),
            Operation.Cosh => Math.Cosh(a),
            Operation.Tanh => Math.Tanh(a),
            Operation.Asin => Math.Asin(a),
            Operation.Acos => Math.Acos(a),
            Operation.Atan2 => Math.Atan2(a, b),
            _ => double.IsNaN(a + b) ? double.NaN : Special(operation, a, b),
        };

    private static double Special(Operation operation, double a, double b) =>
        operation switch
        {
            Operation.Erf => SpecialFunctions.Erf(a),
            Operation.Erfc => SpecialFunctions.Erfc(a),
            Operation.LogGamma => a > 0 ? SpecialFunctions.GammaLn(a) : double.NaN,
            Operation.Digamma => a > 0 ? SpecialFunctions.DiGamma(a) : double.NaN,
            _ when Math.Abs(a) + Math.Abs(b) > LargestBessel => double.NaN,
            _ => Bessel(operation, order: (int)a, b),
        };

    private static double Bessel(Operation operation, int order, double x) =>
        operation switch
        {
            Operation.BesselJ => SpecialFunctions.BesselJ(order, x),
            Operation.BesselY => SpecialFunctions.BesselY(order, x),
            _ => SpecialFunctions.BesselI(order, x),
        };
}
