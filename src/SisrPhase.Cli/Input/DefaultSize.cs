namespace SisrPhase.Cli.Input;

/// <summary>A verb's own default for the size of its run, and the smaller one that --quick takes.</summary>
internal abstract record DefaultSize(Option Option, string Help);

internal sealed record DefaultSize<T>(Option<T> Of, T Usual, T Quick)
    : DefaultSize(Of, Usual.Equals(Quick) ? $"{Usual}" : $"{Usual}, or {Quick} with --quick")
    where T : notnull
{
    public T In(Settings settings) => settings.Get(Of, settings.Quick ? Quick : Usual);
}
