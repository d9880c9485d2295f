using System.Numerics;
using System.Reflection;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using SisrPhase.Equations;

namespace SisrPhase.Simulation;

/// <summary>The runtime's vector type for one width and precision, and its method for each instruction.</summary>
internal sealed class VectorApi(bool is512, bool isSingle)
{
    private readonly MethodInfo[] methods = (is512 ? typeof(Vector512) : typeof(Vector)).GetMethods();

    public Type Element { get; } = isSingle ? typeof(float) : typeof(double);

    public int ElementBytes => isSingle ? sizeof(float) : sizeof(double);

    public int Bytes => is512 ? Vector512<byte>.Count : Vector<byte>.Count;

    public Type Type => VectorOf(Element);

    /// <summary>The deviates are always floats.</summary>
    public Type OfFloats => VectorOf(typeof(float));

    public MethodInfo Create => Find("Create", Element, Type, Element);

    public MethodInfo Widen => Find("WidenLower", Element, Type, OfFloats);

    public MethodInfo AllSame => Find("EqualsAll", Element, typeof(bool), Type, Type);

    public MethodInfo AsBits => Named("As").MakeGenericMethod(Element, Bits);

    public MethodInfo FromBits => Named("As").MakeGenericMethod(Bits, Element);

    public MethodInfo LaneByLane => typeof(VectorApi).GetMethod(nameof(ApplyToEach))!.MakeGenericMethod(Element);

    private Type Bits => isSingle ? typeof(uint) : typeof(ulong);

    /// <summary>Puts the result in place of the first operand.</summary>
    public static void ApplyToEach<T>(ref T first, ref T second, int lanes, Operation operation)
        where T : INumber<T>
    {
        for (int lane = 0; lane < lanes; lane++)
        {
            double a = double.CreateTruncating(Unsafe.Add(ref first, lane));
            double b = double.CreateTruncating(Unsafe.Add(ref second, lane));
            Unsafe.Add(ref first, lane) = T.CreateTruncating(operation.Of(a, b, 0));
        }
    }

    public MethodInfo Shift(LaneOp op) => Find(NameOf(op), Bits, VectorOf(Bits), VectorOf(Bits), typeof(int));

    public MethodInfo For(LaneOp op, int operands) =>
        Find(NameOf(op), Element, Type, [.. Enumerable.Repeat(Type, operands)]);

    private string NameOf(LaneOp op) =>
        op switch
        {
            LaneOp.Fma => "FusedMultiplyAdd",
            LaneOp.Sqrt => is512 ? "Sqrt" : "SquareRoot",
            LaneOp.Min => "MinNative",
            LaneOp.Max => "MaxNative",
            LaneOp.Less => "LessThan",
            LaneOp.AtMost => "LessThanOrEqual",
            LaneOp.Same => "Equals",
            LaneOp.Select => "ConditionalSelect",
            LaneOp.And => "BitwiseAnd",
            LaneOp.Or => "BitwiseOr",
            LaneOp.Not => "OnesComplement",
            LaneOp.ShiftRight => "ShiftRightLogical",
            _ => op.ToString(),
        };

    private Type VectorOf(Type element) => (is512 ? typeof(Vector512<>) : typeof(Vector<>)).MakeGenericType(element);

    private MethodInfo Named(string name) => methods.First(method => method.Name == name);

    private MethodInfo Find(string name, Type element, Type result, params Type[] parameters) =>
        methods
            .Where(method => method.Name == name)
            .Select(method => method.IsGenericMethodDefinition ? method.MakeGenericMethod(element) : method)
            .First(method =>
                method.ReturnType == result
                && method.GetParameters().Select(parameter => parameter.ParameterType).SequenceEqual(parameters)
            );
}
