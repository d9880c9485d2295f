using System.Text.Json.Nodes;
using SisrPhase.Cli.Text;
using SisrPhase.Model;

namespace SisrPhase.Cli.Storage;

/// <summary>
/// The folder given as --out. Files appear in it whole or not at all, and a file that its manifest does not list is
/// never touched.
/// </summary>
internal sealed class ResultFolder : IDisposable
{
    /// <summary>Held while files are renamed into place, so that an interrupt waits for that.</summary>
    public static readonly Lock CommitGate = new();

    private readonly Action<Warning> warn;
    private readonly Staging staging;

    /// <summary>Fails at once if the folder cannot be written.</summary>
    public ResultFolder(string path, Action<Warning> warn)
    {
        this.warn = warn;
        Location = Path.GetFullPath(path);

        // A foreign or damaged manifest is refused here, before anything is computed.
        Manifest.In(Location);
        try
        {
            staging = new Staging(Directory.CreateDirectory(Location).FullName);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            string cause = error.Message.Split(" : ")[0].TrimEnd('.');
            throw new IOException($"Cannot write to {Location}: {cause}. Choose another --out.", error);
        }
    }

    public string Location { get; }

    public string PathOf(string fileName) => Path.Combine(Location, fileName);

    public FileSet NewFiles() => new(staging);

    /// <summary>Refuses if one of these names is taken by a file that is not ours. Call it before computing.</summary>
    public void Reserve(IEnumerable<string> fileNames) => Reserve(Manifest.In(Location), fileNames);

    /// <summary>
    /// The record of this name, if this version made it with these settings and these of its files are unchanged.
    /// </summary>
    public ManifestRecord? Intact(string name, JsonObject settings, IEnumerable<string> fileNames)
    {
        ManifestRecord? record = Manifest.In(Location).Records.GetValueOrDefault(name);
        if (record is not { IsOfThisVersion: true })
        {
            return null;
        }

        JsonNode? settingsAsSaved = JsonNode.Parse(settings.ToJsonString());
        if (!JsonNode.DeepEquals(record.Settings, settingsAsSaved))
        {
            return null;
        }

        return fileNames.All(file => IsUnchanged(record, file)) ? record : null;
    }

    /// <summary>
    /// Moves the files into place and records them. With settings they replace the record of this name, and what is
    /// left of it goes. A file that was edited is kept. Without, they are added to it, as a picture drawn again is.
    /// </summary>
    public void Commit(string name, JsonObject? settings, FileSet files)
    {
        Dictionary<string, string> hashes = files.Staged.ToDictionary(
            file => file.Key,
            file => FileSet.Hash(file.Value)
        );
        using FileStream otherProcesses = FolderLock.Take(Location);
        lock (CommitGate)
        {
            Manifest manifest = Manifest.In(Location);
            Reserve(manifest, hashes.Keys);
            ManifestRecord? earlier = manifest.Records.GetValueOrDefault(name);
            string[] outdated = settings is null ? [] : LeftOver(earlier, files);
            ManifestRecord record =
                settings is null && earlier is not null ? earlier : ManifestRecord.Of(settings ?? [], files);
            record = record.Including(hashes, files.Picture).MadeIn(settings is null ? null : Location);
            Dictionary<string, string> kept = hashes
                .Where(file => IsEdited(manifest, file.Key, file.Value))
                .ToDictionary(file => file.Key, file => PlaceForEdited(file.Key));

            // Both manifests are written before anything moves, so a full disk leaves the folder as it was.
            string during = Stage(manifest with { Pending = [.. manifest.Pending, .. hashes.Keys] });
            manifest.Records[name] = record;
            manifest.Pending.ExceptWith(hashes.Keys);
            string after = Stage(manifest);

            var moves = new Moves(staging);
            moves.Put(during, PathOf(Manifest.FileName));
            foreach ((string fileName, string stagedPath) in files.Staged)
            {
                moves.Put(stagedPath, PathOf(fileName), kept.GetValueOrDefault(fileName));
            }

            Array.ForEach(outdated, fileName => moves.Remove(PathOf(fileName)));
            moves.Put(after, PathOf(Manifest.FileName));
            moves.MakeAll();
            foreach ((string fileName, string place) in kept)
            {
                warn(
                    new(
                        ToolCodes.FileEdited,
                        $"{fileName} was changed after sisr wrote it. That copy is kept as {place}."
                    )
                );
            }
        }
    }

    /// <summary>Whether the tables in a folder are the very ones that this folder's record of the name lists.</summary>
    public bool RecordsTablesOf(string name, string folder) =>
        Manifest.In(Location).Records.GetValueOrDefault(name) is { } record
        && record
            .Files.Where(file => Path.GetExtension(file.Key) == ".csv")
            .All(file => Has(Path.Combine(folder, file.Key), file.Value));

    public void Dispose() => staging.Dispose();

    private static bool Has(string path, string hash) => File.Exists(path) && FileSet.Hash(path) == hash;

    private bool IsUnchanged(ManifestRecord record, string fileName) =>
        record.Files.TryGetValue(fileName, out string? hash) && Has(PathOf(fileName), hash);

    private bool IsEdited(Manifest manifest, string fileName, string newHash)
    {
        IEnumerable<string?> ours = manifest.Records.Values.Select(record => record.Files.GetValueOrDefault(fileName));
        return File.Exists(PathOf(fileName)) && !ours.Append(newHash).Contains(FileSet.Hash(PathOf(fileName)));
    }

    private string PlaceForEdited(string fileName)
    {
        string Place(int copy) => PathOf(Path.ChangeExtension(fileName, $"edited-{copy}{Path.GetExtension(fileName)}"));
        return Enumerable.Range(1, int.MaxValue).Select(Place).First(place => !Path.Exists(place));
    }

    /// <summary>The files of an earlier record that the new ones do not replace, and that nobody has edited.</summary>
    private string[] LeftOver(ManifestRecord? earlier, FileSet files)
    {
        if (earlier is null)
        {
            return [];
        }

        return [.. earlier.Files.Keys.Where(file => !files.Staged.ContainsKey(file) && IsUnchanged(earlier, file))];
    }

    private void Reserve(Manifest manifest, IEnumerable<string> fileNames)
    {
        foreach (string fileName in fileNames)
        {
            string path = PathOf(fileName);
            bool isForeignFile = File.Exists(path) && !manifest.Owns(fileName);
            if (isForeignFile || Directory.Exists(path))
            {
                throw new IOException(
                    $"{path} is in the way, and {Manifest.FileName} does not list it as written by sisr. "
                        + "Move it, or choose another --out."
                );
            }
        }
    }

    private string Stage(Manifest manifest)
    {
        FileSet files = NewFiles();
        files.Write(Manifest.FileName, manifest.WriteTo);
        return files.Staged[Manifest.FileName];
    }
}
