namespace SisrPhase.Cli.Storage;

/// <summary>
/// Renames that are undone together if one fails, as it does on Windows for a file that a spreadsheet holds open.
/// </summary>
internal sealed class Moves(Staging staging)
{
    private readonly List<(string? Staged, string Destination, string Aside)> planned = [];

    /// <summary>
    /// Plans to move a staged file into place. An existing file is moved to aside, or is discarded if that is null.
    /// </summary>
    public void Put(string staged, string destination, string? aside = null) =>
        planned.Add((staged, destination, aside ?? staging.NewFile()));

    public void Remove(string destination) => planned.Add((null, destination, staging.NewFile()));

    public void MakeAll()
    {
        Stack<Action> undo = [];
        foreach ((string? staged, string destination, string aside) in planned)
        {
            try
            {
                undo.Push(Make(staged, destination, aside));
            }
            catch (Exception error) when (error is IOException or UnauthorizedAccessException)
            {
                while (undo.TryPop(out Action? step))
                {
                    step();
                }

                throw new IOException(
                    $"Cannot replace {destination}: {error.Message.TrimEnd('.')}. "
                        + "Close any program that has it open, and run again. The folder is as it was.",
                    error
                );
            }
        }
    }

    // Makes one move, and returns the action that undoes it.
    private static Action Make(string? staged, string destination, string aside)
    {
        if (staged is null)
        {
            File.Move(destination, aside);
        }
        else if (File.Exists(destination))
        {
            File.Replace(staged, destination, aside);
        }
        else
        {
            File.Move(staged, destination);
            return () => File.Delete(destination);
        }

        return () => File.Move(aside, destination, overwrite: true);
    }
}
