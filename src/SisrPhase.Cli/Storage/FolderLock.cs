namespace SisrPhase.Cli.Storage;

/// <summary>
/// Lets one process at a time change a folder's manifest. Creating a file is atomic even where locking is not.
/// </summary>
internal static class FolderLock
{
    private const int MillisecondsBetweenTries = 20;

    // After this long, a lock whose owner we cannot ask was left by a kill.
    private static readonly TimeSpan LongestHold = TimeSpan.FromSeconds(30);

    public static FileStream Take(string folder)
    {
        string path = Path.Combine(folder, ".sisr-lock");
        DateTime deadline = DateTime.UtcNow + (2 * LongestHold);
        while (true)
        {
            try
            {
                RemoveIfAbandoned(path);
                var held = new FileStream(
                    path,
                    FileMode.CreateNew,
                    FileAccess.Write,
                    FileShare.Read | FileShare.Delete,
                    bufferSize: 0,
                    FileOptions.DeleteOnClose
                );
                held.Write(System.Text.Encoding.UTF8.GetBytes(Owner.Ours));
                return held;
            }
            catch (IOException) when (DateTime.UtcNow < deadline && Directory.Exists(folder))
            {
                Thread.Sleep(MillisecondsBetweenTries);
            }
        }
    }

    private static void RemoveIfAbandoned(string path)
    {
        var file = new FileInfo(path);
        if (!file.Exists)
        {
            return;
        }

        bool isAbandoned = !(
            Owner.IsAlive(File.ReadAllText(path)) ?? DateTime.UtcNow - file.LastWriteTimeUtc < LongestHold
        );

        // Its owner may have ended in good order just now, and another taken its place.
        if (isAbandoned && File.GetLastWriteTimeUtc(path) == file.LastWriteTimeUtc)
        {
            file.Delete();
        }
    }
}
