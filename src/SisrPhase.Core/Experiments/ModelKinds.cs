using System.Collections.Concurrent;
using System.Reflection;

namespace SisrPhase.Experiments;

/// <summary>What a program may ask of a model without knowing which one it is.</summary>
public static class ModelKinds
{
    private static readonly ConcurrentDictionary<ModelKind, OscillatorModel> Built = [];

    /// <summary>A few words for it, such as "averaged, Eq. (7)" under a force.</summary>
    public static string Title(this ModelKind kind) => kind.Model().Title;

    /// <summary>Whether it has an x and a y, and not only a phase.</summary>
    public static bool HasStates(this ModelKind kind) => kind.Model().HasStates;

    /// <summary>Whether its bias is linear in the step, so that a <see cref="StepCheck"/> removes it.</summary>
    public static bool HasStepCheck(this ModelKind kind) => kind.Model().HasStepCheck;

    internal static OscillatorModel Model(this ModelKind kind) => Built.GetOrAdd(kind, Build);

    private static OscillatorModel Build(ModelKind kind) =>
        typeof(ModelKind).GetField(kind.ToString())?.GetCustomAttribute<ModelAttribute>()?.Build()
        ?? throw new ArgumentOutOfRangeException(nameof(kind));
}

/// <summary>Names the class behind a <see cref="ModelKind"/>.</summary>
[AttributeUsage(AttributeTargets.Field)]
internal abstract class ModelAttribute : Attribute
{
    public abstract OscillatorModel Build();
}

internal sealed class ModelAttribute<T> : ModelAttribute
    where T : OscillatorModel, new()
{
    public override OscillatorModel Build() => new T();
}
