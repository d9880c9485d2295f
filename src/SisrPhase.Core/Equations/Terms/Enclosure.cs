using System.Runtime.CompilerServices;

namespace SisrPhase.Equations;

/// <summary>Bounds that hold all the values of a formula. They may be wider than need be.</summary>
internal readonly record struct Enclosure(double Low, double High)
{
    private static readonly Enclosure All = new(double.NegativeInfinity, double.PositiveInfinity);

    public double Width => High > Low ? High - Low : 0;

    private bool HoldsZero => Low <= 0 && High >= 0;

    private bool IsZero => Low == 0 && High == 0;

    public static Enclosure Between(double one, double other) =>
        new(double.MinNumber(one, other), double.MaxNumber(one, other));

    /// <summary>Interval arithmetic. A function that is not listed is taken to be monotonic.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Enclosure Of(Term term, Enclosure a, Enclosure b, Enclosure c) =>
        term.Operation switch
        {
            Operation.Add => new(a.Low + b.Low, a.High + b.High),
            Operation.Subtract => new(a.Low - b.High, a.High - b.Low),
            Operation.Multiply when a.IsZero || b.IsZero => default,
            Operation.Multiply when term.Operands[0] == term.Operands[1] => Corners(Operation.Multiply, a.Size, a.Size),
            Operation.Divide when b.HoldsZero => All,
            Operation.Abs => a.Size,
            Operation.Cosh => Corners(Operation.Cosh, a.Size, b),
            Operation.Power when a.HoldsZero => Corners(Operation.Power, a, b)
                .Hull(Corners(Operation.Power, default, b)),
            Operation.Same when a.Width + b.Width > 0 => new(0, a.Low <= b.High && b.Low <= a.High ? 1 : 0),
            Operation.Choose => a.IsZero ? c
            : a.HoldsZero ? b.Hull(c)
            : b,
            Operation.Sin => Wave(Operation.Sin, a, peak: Math.PI / 2),
            Operation.Cos => Wave(Operation.Cos, a, peak: 0),
            _ => Corners(term.Operation, a, b),
        };

    public Enclosure Hull(Enclosure other) => new(double.MinNumber(Low, other.Low), double.MaxNumber(High, other.High));

    private Enclosure Size => HoldsZero ? new(0, Math.Max(-Low, High)) : Between(Math.Abs(Low), Math.Abs(High));

    private static Enclosure Corners(Operation operation, Enclosure a, Enclosure b)
    {
        Enclosure At(double second) => Between(operation.Of(a.Low, second, 0), operation.Of(a.High, second, 0));
        return b.Width > 0 ? At(b.Low).Hull(At(b.High)) : At(b.Low);
    }

    private static Enclosure Wave(Operation operation, Enclosure angle, double peak)
    {
        bool Passes(double phase) =>
            Math.Floor((angle.High - phase) / Math.Tau) > Math.Floor((angle.Low - phase) / Math.Tau);

        Enclosure ends = Corners(operation, angle, default);
        return new(Passes(peak + Math.PI) ? -1 : ends.Low, Passes(peak) ? 1 : ends.High);
    }
}
